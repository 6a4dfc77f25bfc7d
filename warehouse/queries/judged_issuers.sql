-- What a seal holds of the issuers and series that are outside its sample; see sealed_issuers.
WITH
judged AS (
    SELECT left(cnpj, 8) AS root, bool_or(in_segment) AS is_member
    FROM issuer_segments
    SEMI JOIN (FROM debentures WHERE year(issue_date) <= $year) USING (code)
    WHERE method = $method AND cnpj IS NOT NULL AND issuer_reason_code NOT IN ('by_nothing', 'by_name')
    GROUP BY ALL
),
passed_over AS (
    SELECT code
    FROM debentures
    INNER JOIN windows ON issue_date BETWEEN window_start AND window_end
    WHERE method = $method AND reference_year = $year AND parameter = 'debenture_yield'
    EXCEPT SELECT code FROM debenture_sample WHERE method = $method AND reference_year = $year
    EXCEPT SELECT unnest(passed_over) FROM sealed_issuers
    SEMI JOIN seals_in_force USING (method, application_year)
    WHERE method = $method AND application_year <= $year
)
SELECT
    list_sort(list(root) FILTER (is_member)) AS members,
    list_sort(list(root) FILTER (NOT is_member)) AS outsiders,
    (SELECT list_sort(list(code)) FROM passed_over) AS passed_over
FROM judged
