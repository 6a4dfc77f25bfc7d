/* table gaps: What the raw series lack, one row per method, reference year, parameter, series and unbroken stretch.
series: The raw series that falls short.
kind: no_data, bond_missing, short_year, no_curve, no_firms, few_firms, no_issues, no_costs, no_holders, no_list or no_incentivised.
gap_start: The first day missing.
gap_end: The last day missing.
not_yet: True where the series merely stops within the window's last year, which allows a provisional figure.
*/
WITH
-- Holes that touch or overlap are one gap. A hole opens a new stretch if no earlier hole reaches the day before it.
marked AS (
    SELECT *, coalesce(gap_start > 1 + max(gap_end) OVER earlier, true) AS opens_a_stretch
    FROM holes
    WINDOW earlier AS (
        PARTITION BY method, reference_year, parameter, series, kind ORDER BY gap_start, gap_end
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
),
numbered AS (
    SELECT *, count(*) FILTER (opens_a_stretch) OVER (
        PARTITION BY method, reference_year, parameter, series, kind ORDER BY gap_start, gap_end
    ) AS stretch
    FROM marked
),
stretches AS (
    SELECT
        method, reference_year, parameter, series, kind, min(gap_start) AS gap_start, max(gap_end) AS gap_end,
        bool_and(coalesce(at_end, false)) AS at_end
    FROM numbered
    GROUP BY method, reference_year, parameter, series, kind, stretch
)
SELECT
    method, reference_year, parameter, series, kind, gap_start, gap_end,
    at_end AND coalesce(gap_start > window_end - INTERVAL 1 YEAR + INTERVAL 1 DAY, false) AS not_yet
FROM stretches
LEFT JOIN windows USING (method, reference_year, parameter)
ORDER BY ALL
