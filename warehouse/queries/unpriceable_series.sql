-- The series that no decision can put into a sample, and whose cost cannot count, for lack of terms.
SELECT code, coalesce("index" NOT IN ('IPCA', 'DI'), false) AS has_other_index
FROM debentures
ANTI JOIN workbook_debentures USING (code)
ANTI JOIN (SELECT code FROM sealed_series WHERE real_yield IS NOT NULL) USING (code)
WHERE has_other_index OR stated_real_yield IS NULL AND CASE "index"
    WHEN 'IPCA' THEN coalesce(spread, 0) = 0
    ELSE "index" IS NULL OR spread IS NULL OR maturity_date IS NULL
END
