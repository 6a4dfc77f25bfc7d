-- Each yearly figure against what it is made from: a window's rows, or other figures.
WITH
found AS MATERIALIZED (
    SELECT *, as_reference_year(basis, year) AS reference_year
    FROM expected_figures
    INNER JOIN workbook_figures USING (basis, year, parameter)
    SEMI JOIN workbook_edition USING (snapshot_id)
    WHERE abs(value - recomputed) > 1e-7
    -- The mean beside the costs is the same difference as the history's, where the two agree.
    QUALIFY basis <> 'cost_sheet' OR count(*) OVER (PARTITION BY "check", year, parameter, value) = 1
),
-- For a figure that goes into a rate: that rate's components as they are, and with it corrected.
tried AS (
    SELECT
        { 'cell': cell, 'is_corrected': is_corrected } AS scenario, method, application_year, part.parameter,
        CASE
            WHEN NOT is_corrected OR part.parameter <> found.parameter THEN part.value
            WHEN (basis, found.parameter) = ('reference', 'beta')
                THEN part.value + (recomputed - found.value) / rule['averaged_years']
            ELSE recomputed
        END AS value
    FROM found
    INNER JOIN stated_components part ON application_year = reference_year + 1
    INNER JOIN audit_frame USING (method)
    CROSS JOIN (VALUES (false), (true)) both_ways (is_corrected)
    WHERE part.parameter <> 'cost_of_equity' OR found.parameter = 'cost_of_equity'
),
-- The corrected rate less the rate as it is.
moves AS (
    SELECT
        scenario.cell, sum(CASE WHEN scenario.is_corrected THEN wacc_after_tax ELSE -wacc_after_tax END) AS move
    FROM run('wacc', components := tried)
    GROUP BY ALL
)
SELECT
    'T' AS segment, "check", parameter AS subject, reference_year, parameter, value AS published, recomputed,
    said('sheet {}, cell {}', regexp_extract(cell, '''.*'''), regexp_extract(cell, '\w+$')) AS cell,
    CASE WHEN "check" = 'window_mean' AND basis = 'reference' THEN recomputed - value END AS shift,
    CASE
        WHEN parameter = 'wacc_after_tax' THEN recomputed - value
        WHEN "check" <> 'window_mean' THEN move
        WHEN basis = 'cost_sheet' THEN 0
    END AS effect,
    CASE "check"
        WHEN 'window_mean' THEN said('it is not the mean of the workbook''s own rows in its window')
        WHEN 'capital_structure' THEN said('it does not follow from the other figures of its year')
        ELSE said('in application year {}, it does not follow from the figures that make it', year)
    END AS message
FROM found
LEFT JOIN moves USING (cell)
