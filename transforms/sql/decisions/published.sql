/* table published: The regulators' own figures, as cited data, one row per method, basis, year and parameter. ANEEL's newest workbook replaces those that ship with the method, except the results that the rule's own text prints.
source: The document that prints the figure.
second_hand: True where it was read in a third party's transcription or summary.
snapshot_id: The workbook that the figure came from; NULL for one that ships with the method.
*/
WITH
-- The figures in the methods' files, and those that a study printed for each of its firms.
shipped AS (
    SELECT method, basis, year, parameter, value, document, second_hand FROM in_published
    UNION ALL
    SELECT method, basis, year, format('{}[{}]', parameter, firm), printed, document, second_hand
    FROM in_study
    INNER JOIN in_published USING (method, parameter)
    WHERE printed IS NOT NULL
),
offers AS (
    SELECT
        method, basis, year, parameter, value,
        document || CASE WHEN second_hand THEN ' (second-hand)' ELSE '' END AS source, second_hand,
        NULL AS snapshot_id, CASE WHEN basis = 'application' AND NOT second_hand THEN 'text' ELSE 'shipped' END AS kind
    FROM shipped
    UNION ALL
    SELECT method, basis, year, parameter, value, workbook_label(edition), false, snapshot_id, 'workbook'
    FROM workbook_figures
    CROSS JOIN in_methods
    WHERE family = 'rolling' AND based_on IS NULL
        AND (basis = 'application' OR basis = 'reference' AND list_contains(settles, parameter))
    UNION ALL
    -- The workbook's block for distribution gives only what that segment does not share with transmission.
    SELECT method, 'reference', year, parameter, value, workbook_label(edition), false, snapshot_id, 'workbook'
    FROM workbook_figures
    CROSS JOIN in_methods
    WHERE basis = 'distribution' AND segment = 'D' AND list_contains(settles, parameter)
        AND NOT list_contains(shares, parameter)
)
SELECT method, basis, year, parameter, value, source, second_hand, snapshot_id
FROM offers
QUALIFY row_number() OVER (
    PARTITION BY method, basis, year, parameter ORDER BY list_position(['text', 'workbook', 'shipped'], kind)) = 1
ORDER BY ALL
