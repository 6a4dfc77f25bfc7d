/* table sealed_results: The row of rates that each whole publication sealed, one row per method and seal.
seal: As in publications.
result: That row, as JSON.
*/
SELECT method, seal, result FROM in_publications WHERE result IS NOT NULL ORDER BY ALL
