-- Each constant, one row per method and reference year.
WITH implied AS (
    -- An assumed constant is known from the workbook's year on, unless the analyst has set another since.
    SELECT method, reference_year, parameter, figures.value, concat('ANEEL''s workbook of ', edition) AS citation
    FROM workbook_figures figures INNER JOIN (SELECT * FROM in_rules WHERE assumed) USING (parameter)
    INNER JOIN (SELECT DISTINCT method, reference_year FROM application_years) years USING (method)
    WHERE basis = 'distribution' AND year = least(reference_year, (SELECT last_year FROM workbook_edition))
        AND NOT EXISTS (
            SELECT 1 FROM set_values later
            WHERE (later.method, later.parameter) = (years.method, figures.parameter)
                AND later.year BETWEEN figures.year + 1 AND reference_year - 1
                AND abs(later.value - figures.value) > 1e-6)
), stated AS (
    SELECT
        method, reference_year, parameter, coalesce(implied.value, in_rules.value) AS value,
        coalesce(implied.citation, in_rules.citation) AS citation, adds_to, assumed AND implied.value IS NULL AS assumed
    FROM (SELECT DISTINCT method, reference_year FROM application_years) INNER JOIN in_rules USING (method)
    LEFT JOIN implied USING (method, reference_year, parameter)
    WHERE from_year <= reference_year
    QUALIFY from_year = max(from_year) OVER (PARTITION BY method, reference_year, parameter)
), changed AS (
    SELECT method, year AS reference_year, parameter, value FROM set_values WHERE basis = 'reference'
)
SELECT
    method, reference_year, parameter, coalesce(changed.value, stated.value) AS value, stated.value AS stated_value,
    citation, adds_to, assumed
FROM stated LEFT JOIN changed USING (method, reference_year, parameter)
