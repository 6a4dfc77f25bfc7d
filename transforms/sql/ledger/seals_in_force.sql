-- The seals whose rows later years read, one row per method and application year. A seal that only
-- recomputed one of ANEEL's years gives way to ANEEL's list.
SELECT method, application_year, binds
FROM sealed_issuers
LEFT JOIN workbook_edition ON true
WHERE binds OR application_year - 1 > coalesce(last_year, 0)
