-- The components of each rate as the workbook states them. It gives the tax rate by reference year alone.
SELECT method, as_application_year(basis, year) AS application_year, parameter, value
FROM workbook_figures
SEMI JOIN workbook_edition USING (snapshot_id)
CROSS JOIN audit_frame
WHERE basis = CASE parameter WHEN 'tax_rate' THEN 'reference' ELSE 'application' END
