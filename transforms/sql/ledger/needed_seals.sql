/* table needed_seals: The publications that each year rests on: those whose figures or rows can be in its windows. One row per method, application year and publication.
path: The publication's folder, relative to the data folder.
sealed_year: Its application year.
revision: Its revision.
seal: SHA-256 of its SHA256SUMS file.
fault: What is missing or altered in it; NULL while it is whole.
damage: As in publications.
*/
SELECT DISTINCT
    years.method, reference_year + 1 AS application_year, path, earlier.application_year AS sealed_year, revision, seal,
    fault, damage
FROM reference_years years
INNER JOIN publications earlier
    ON earlier.application_year - 1 BETWEEN year(debenture_start) AND reference_year - 1 AND is_current
SEMI JOIN (SELECT method AS sealed_for, application_year AS counted_year FROM seals_in_force)
    ON (sealed_for, counted_year) = (earlier.method, earlier.application_year)
ORDER BY ALL
