-- The application year that is next to be fixed: the first that neither ANEEL's workbook nor a seal has
-- closed. With neither, the last that has a whole rate. One row per rolling method.
SELECT
    method, coalesce(
        1 + greatest(
            (SELECT edition FROM workbook_edition),
            (SELECT max(application_year) FROM publications WHERE publications.method = in_methods.method)),
        (SELECT max(application_year) FROM rates INNER JOIN in_methods other USING (method)
            WHERE status <> 'provisional' AND other.family = 'rolling')
    )::INTEGER AS application_year
FROM in_methods WHERE family = 'rolling'
