-- Issuance costs that are implausible, or that count twice. An implausible cost of the analyst's is left out, and
-- one of ANEEL's is corrected to the yearly cost that ANEEL lists.
WITH
costs AS (
    SELECT application_year, issuance_cost_sample.*
    FROM checked_figures
    INNER JOIN issuance_cost_sample USING (method, reference_year)
    WHERE is_last AND parameter = 'issuance_cost'
),
listed AS (
    SELECT code, yearly_cost AS listed_cost, sheet_row FROM workbook_costs
),
judged AS (
    SELECT
        costs.*, listed_cost, listed.sheet_row AS listed_row,
        -- Three in four of ANEEL's costs are under 2% of the amount, and such a cost is ordinary even where a short term
        -- makes it dear by the year.
        cost_share NOT BETWEEN least_cost_share() AND most_cost_share()
        OR yearly_cost > most_yearly_cost() AND cost_share > 0.02 AS is_unlike_aneels,
        differ(yearly_cost, coalesce(listed_cost, yearly_cost)) AS is_unlike_its_row
    FROM costs
    LEFT JOIN listed USING (code)
    WHERE sealed_in IS NULL
    -- ANEEL may list a code twice.
    QUALIFY rank() OVER (
        PARTITION BY method, application_year, code, yearly_cost ORDER BY abs(yearly_cost - listed_cost)) = 1
),
twins AS (
    SELECT method, application_year, late.code, issue_date, min(sealed.code) AS twin
    FROM costs late
    INNER JOIN costs sealed USING (method, application_year, issue_date, term_days)
    WHERE late.sealed_in IS NULL AND sealed.sealed_in IS NOT NULL AND NOT are_of_one_issue(late.code, sealed.code)
        AND NOT differ(late.cost_share, sealed.cost_share) AND NOT differ(late.real_yield, sealed.real_yield)
    GROUP BY ALL
),
found AS (
    SELECT
        method, application_year, CASE WHEN from_workbook THEN 'cost_unlike_its_row' ELSE 'odd_costs' END AS text,
        json_object('code', code, 'cost', yearly_cost, 'expected', listed_cost, 'row', listed_row) AS item, code,
        issue_date, CASE WHEN from_workbook THEN listed_cost END AS value
    FROM judged
    WHERE CASE WHEN from_workbook THEN is_unlike_its_row ELSE is_unlike_aneels END
    UNION ALL
    SELECT method, application_year, 'twin_costs', json_object('code', code, 'twin', twin), code, issue_date, NULL
    FROM twins
)
SELECT
    method, application_year, text, 'issuance_cost' AS parameter, item, 'cost' AS kind, code AS member,
    issue_date AS date, value
FROM found
