-- Each listed issuance cost against its own cells, and against the list of debentures.
WITH
list AS (
    SELECT
        workbook_costs.*, 'issuance_cost' AS parameter, 'T' AS segment,
        last_window(year(issue_date), rule['debenture_years'], last_year) AS reference_year
    FROM workbook_costs
    CROSS JOIN audit_frame
),
costs AS (
    SELECT
        *, aneel_yearly_cost(cost_share, real_yield, maturity_date - issue_date) AS from_cells,
        (SELECT min(real_yield) FROM workbook_debentures twin WHERE twin.code = list.code) AS yield_in_list
    FROM list
    LEFT JOIN listed_means USING (segment, reference_year, parameter)
),
found AS (
    SELECT
        *, 'row_cost' AS "check", yearly_cost AS published, from_cells AS recomputed,
        (from_cells - yearly_cost) / series AS shift,
        said('its yearly cost is not what its cost, yield and dates give') AS message
    FROM costs
    WHERE from_cells IS NOT NULL AND coalesce(abs(yearly_cost - from_cells) > 1e-7, true)
    UNION ALL
    SELECT
        *, 'cost_yield', real_yield, yield_in_list,
        (aneel_yearly_cost(cost_share, yield_in_list, maturity_date - issue_date) - from_cells) / series,
        said('its real yield here is not the one in the list of debentures')
    FROM costs
    WHERE abs(real_yield - yield_in_list) > 6e-5 -- beyond its rounding to two places
    UNION ALL
    -- Its shift is what the mean would do without the second row.
    SELECT
        *, 'listed_twice', yearly_cost, NULL, (mean - yearly_cost) / nullif(series - 1, 0),
        said('it is also in row {}', min(sheet_row) OVER same)
    FROM costs
    WINDOW same AS (PARTITION BY code)
    QUALIFY sheet_row > min(sheet_row) OVER same
)
SELECT
    segment, "check", code AS subject, reference_year, parameter, published, recomputed, shift,
    said('sheet ''Custo de Emissao'', row {}', sheet_row) AS cell, message
FROM found
