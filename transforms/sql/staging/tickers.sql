/* table tickers: The ticker of each debenture that is known by its number at CVM too. A decision, a cost or a seal that came before the ticker follows it.
alias: The code made of its number at CVM.
ticker: Its code in the register.
*/
SELECT alias, arg_min(code, (rank, code)) AS ticker
FROM (
    SELECT cvm_code(cvm_number) AS alias, code, 1 AS rank FROM cvm_series WHERE has_ticker
    UNION ALL
    SELECT cvm_code(cvm_number), code, 2
    FROM landed_register
    WHERE cvm_code(cvm_number) NOT IN (SELECT cvm_code(cvm_number) FROM cvm_series)
)
WHERE alias IS NOT NULL
GROUP BY alias
ORDER BY alias
