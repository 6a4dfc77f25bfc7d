/* table issuer_segments: §11a. Whether an issuer is a company of the method's segment, of which the text names no list. One row per method, debenture and issuer in the register or the analyst's table.
issuer_reason_code: What decided it, as a stable code.
in_segment: True for a company of the segment.
*/
WITH
spans AS (
    SELECT method, min(debenture_start) AS first_day FROM reference_years GROUP BY method
),
-- First, the analyst's ruling, which holds for the whole CNPJ root.
rulings AS (
    SELECT left(cnpj, 8) AS root, true AS is_ruled, max(segment) AS ruled_segment FROM issuers GROUP BY ALL
),
-- Next, an issuer keeps the segment that the last seal gave it, or that of its latest series in ANEEL's list.
listed AS (
    SELECT left(cnpj, 8) AS root, arg_max(segment, (issue_year, sheet_row)) AS listed_segment
    FROM workbook_debentures
    INNER JOIN (SELECT code, cnpj FROM debentures UNION SELECT code, cnpj FROM cvm_series) USING (code)
    GROUP BY ALL
),
-- Next, a holder of a transmission concession. Last, the issuer's name.
holders AS (
    SELECT DISTINCT left(cnpj, 8) AS root, true AS is_holder FROM concession_holders
),
series AS (
    SELECT
        method, code, cnpj, issuer, year(issue_date) AS issue_year, left(cnpj, 8) AS root,
        lower(strip_accents(issuer)) AS name
    FROM debentures
    INNER JOIN spans ON coalesce(issue_date >= first_day, true)
)
SELECT
    series.method, code, cnpj, issuer,
    CASE
        -- A plain "no" says only that it is no transmission company.
        WHEN is_ruled AND (segment = 'T' OR ruled_segment IS NOT NULL) THEN 'by_issuers_table'
        WHEN is_member IS NOT NULL THEN 'by_sealed_issuer'
        WHEN listed_segment IS NOT NULL THEN 'by_listed_issuer'
        WHEN is_holder AND segment = 'T' THEN 'by_siget'
        WHEN has_word(name, segment_names) AND (sector_names IS NULL OR has_word(name, sector_names))
            AND NOT has_word(name, holding_names) THEN 'by_name'
        ELSE 'by_nothing'
    END AS issuer_reason_code,
    CASE issuer_reason_code
        WHEN 'by_issuers_table' THEN coalesce(ruled_segment = segment, false)
        WHEN 'by_sealed_issuer' THEN is_member
        WHEN 'by_listed_issuer' THEN listed_segment = segment
        ELSE issuer_reason_code <> 'by_nothing'
    END AS in_segment
FROM series
INNER JOIN in_methods USING (method)
LEFT JOIN rulings USING (root)
LEFT JOIN listed USING (root)
LEFT JOIN holders USING (root)
ASOF LEFT JOIN ledger_issuers sealed
    ON sealed.method = series.method AND sealed.root = series.root AND issue_year >= since
