/* view parameters_by_year: The parameters as the next rate uses them, one row per segment and reference year. A settled year has its settled figures, and not the recomputed ones of the table parameters.
segment: transmission (whose rate is also quota generation's) or distribution.
reference_year: The year in which the windows end. The rate of the year after it is the first to use it.
risk_free: The real risk-free rate, a fraction a year.
market_premium: The market risk premium, a fraction a year.
beta: The beta at the segment's own debt share.
debenture_yield: The mean real yield of debentures at issue, a fraction a year.
issuance_cost: The mean yearly cost of issuing debentures, a fraction a year.
debt_share: Debt over total capital, a fraction.
activity_premium: The distributors' premium in the cost of equity, a fraction a year. NULL for transmission.
origins: Where the row's figures come from: one or more of settled, computed, published, carried and override.
is_provisional: True where the data stops within the year, so that the figures will change.
source: The documents that settle the year. NULL where nothing settles it.
method: The name that the other tables have for the segment's rule.
*/
WITH
offers AS (
    SELECT
        method, reference_year, parameter, value, 'settled' AS origin, false AS provisional, citation, 1 AS precedence
    FROM settled_parameters
    UNION ALL
    SELECT method, reference_year, parameter, value, origin, provisional, NULL, 2
    FROM parameters
),
chosen AS (
    SELECT *
    FROM offers
    WHERE parameter IN (
        'risk_free', 'market_premium', 'unlevered_beta', 'beta', 'debenture_yield', 'issuance_cost', 'debt_share',
        'activity_premium')
    QUALIFY precedence = min(precedence) OVER (PARTITION BY method, reference_year, parameter)
)
SELECT
    segment,
    reference_year,
    max(value) FILTER (parameter = 'risk_free') AS risk_free,
    max(value) FILTER (parameter = 'market_premium') AS market_premium,
    max(value) FILTER (parameter = 'unlevered_beta') AS unlevered_beta,
    max(value) FILTER (parameter = 'beta') AS beta,
    max(value) FILTER (parameter = 'debenture_yield') AS debenture_yield,
    max(value) FILTER (parameter = 'issuance_cost') AS issuance_cost,
    max(value) FILTER (parameter = 'debt_share') AS debt_share,
    max(value) FILTER (parameter = 'activity_premium') AS activity_premium,
    array_to_string(list_sort(list(DISTINCT origin)), ', ') AS origins,
    bool_or(provisional) AS is_provisional,
    nullif(array_to_string(list_sort(list(DISTINCT citation)), '; '), '') AS source,
    method
FROM chosen
INNER JOIN run('segment_names') USING (method)
SEMI JOIN (SELECT * FROM methods WHERE family = 'rolling') USING (method)
GROUP BY segment, method, reference_year
ORDER BY segment DESC, reference_year
