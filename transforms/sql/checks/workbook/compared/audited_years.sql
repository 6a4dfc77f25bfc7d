-- Each yearly figure against what it is made from: a window's rows, or other figures.
WITH
found AS (
    SELECT *, as_reference_year(basis, year) AS reference_year
    FROM expected_figures
    INNER JOIN workbook_figures USING (basis, year, parameter)
    SEMI JOIN workbook_edition USING (snapshot_id)
    WHERE abs(value - recomputed) > 1e-7
    -- The mean beside the costs is the same difference as the history's, where the two agree.
    QUALIFY basis <> 'cost_sheet' OR count(*) OVER (PARTITION BY "check", year, parameter, value) = 1
)
SELECT
    'T' AS segment, "check", parameter AS subject, reference_year, parameter, value AS published, recomputed,
    said('sheet {}, cell {}', regexp_extract(cell, '''.*'''), regexp_extract(cell, '\w+$')) AS cell,
    CASE WHEN basis = 'cost_sheet' THEN 0 ELSE recomputed - value END AS shift, basis = 'application' AS is_component,
    CASE "check"
        WHEN 'window_mean' THEN said('it is not the mean of the workbook''s own rows in its window')
        WHEN 'capital_structure' THEN said('it does not follow from the other figures of its year')
        ELSE said('in application year {}, it does not follow from the figures that make it', year)
    END AS message
FROM found
