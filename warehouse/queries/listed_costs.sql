-- How many issuance costs and how many series ANEEL's workbook lists.
SELECT (SELECT count(*) FROM workbook_costs) AS costs, (SELECT count(*) FROM workbook_debentures) AS series
