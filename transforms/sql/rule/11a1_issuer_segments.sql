-- §11a. Whether an issuer is a company of the method's segment. The text names no list of them.
-- One row per method, series and issuer in the register or the analyst's table.
WITH
spans AS (
    SELECT method, min(debenture_start) AS first_day FROM reference_years GROUP BY method
),
-- First, the analyst's ruling, which holds for the whole CNPJ root.
rulings AS (
    SELECT left(cnpj, 8) AS root, true AS is_ruled, max(segment) AS ruled_segment FROM issuers GROUP BY ALL
),
-- Next, an issuer in ANEEL's list keeps the segment of its latest series there.
listed AS (
    SELECT left(cnpj, 8) AS root, arg_max(segment, (issue_year, sheet_row)) AS listed_segment
    FROM workbook_debentures
    INNER JOIN debentures USING (code)
    GROUP BY ALL
),
-- Next, a holder of a transmission concession. Last, the issuer's name.
holders AS (
    SELECT DISTINCT left(cnpj, 8) AS root, true AS is_holder FROM concession_holders
),
series AS (
    SELECT code, cnpj, issuer, issue_date, left(cnpj, 8) AS root, lower(strip_accents(issuer)) AS name FROM debentures
)
SELECT
    method, code, cnpj, issuer,
    CASE
        -- A plain "no" says only that it is no transmission company.
        WHEN is_ruled AND (segment = 'T' OR ruled_segment IS NOT NULL) THEN 'by_issuers_table'
        WHEN listed_segment IS NOT NULL THEN 'by_listed_issuer'
        WHEN is_holder AND segment = 'T' THEN 'by_siget'
        WHEN has_word(name, segment_names) AND (sector_names IS NULL OR has_word(name, sector_names))
            AND NOT has_word(name, holding_names) THEN 'by_name'
        ELSE 'by_nothing'
    END AS issuer_reason_code,
    CASE issuer_reason_code
        WHEN 'by_issuers_table' THEN coalesce(ruled_segment = segment, false)
        WHEN 'by_listed_issuer' THEN listed_segment = segment
        ELSE issuer_reason_code <> 'by_nothing'
    END AS in_segment
FROM series
INNER JOIN spans ON issue_date >= first_day
INNER JOIN in_methods USING (method)
LEFT JOIN rulings USING (root)
LEFT JOIN listed USING (root)
LEFT JOIN holders USING (root)
