/* table cvm_series: Each debenture of a public offering, as CVM has it. A term is NULL where CVM lacks it, or its text is not certain.
code: The code of the same debenture in a register or in ANEEL's list; or else one made of its number at CVM.
has_ticker: False where nothing but CVM knows the debenture.
cvm_number: Its registration at CVM.
filed_on: As in cvm_offerings.
other_spread: Where its description gives another rate than its own field does, that one.
rate_text: The rate, in CVM's words.
*/
WITH
-- Each offering as its best record has it: a closed offering's before an open one's, and then the newest.
offered AS (
    SELECT
        series.* REPLACE (known_date(issue_date) AS issue_date, known_date(maturity_date) AS maturity_date), issuer,
        known_cnpj(cnpj) AS cnpj, filed_on
    FROM landed_cvm_series series
    INNER JOIN files_cvm_series ON id = snapshot_id
    INNER JOIN cvm_offerings USING (process)
    WHERE is_issued
    QUALIFY rank() OVER (PARTITION BY process ORDER BY is_closed DESC, recency DESC) = 1 AND cvm_number IS NOT NULL
),
-- The debentures that already have a code. The next steps find each offering's among them.
known AS (
    SELECT code, cnpj, cvm_number, issue_date, maturity_date, spread FROM landed_register
    UNION BY NAME
    SELECT code, cnpj, issue_date, maturity_date, spread FROM landed_debentures WHERE code NOT LIKE 'CVM-%'
    UNION BY NAME
    SELECT code, issue_date, maturity_date, spread FROM workbook_debentures
),
-- First by its number at CVM, if the issuer or the maturity agrees too.
by_number AS (
    SELECT offered.cvm_number, code
    FROM offered
    INNER JOIN known ON cvm_code(offered.cvm_number) = cvm_code(known.cvm_number)
    WHERE coalesce(left(offered.cnpj, 8) = left(known.cnpj, 8), true) OR offered.maturity_date = known.maturity_date
    QUALIFY row_number() OVER (PARTITION BY offered.cvm_number ORDER BY abs(offered.spread - known.spread), code) = 1
),
-- Without the number: the same dates, and the same issuer or, where that is unknown, the same rate.
alike AS (
    SELECT offered.cvm_number, code, min(abs(offered.spread - known.spread)) AS distance
    FROM offered
    INNER JOIN known USING (issue_date, maturity_date)
    WHERE coalesce(left(offered.cnpj, 8) = left(known.cnpj, 8), abs(offered.spread - known.spread) < 1e-7)
        AND offered.cvm_number NOT IN (SELECT cvm_number FROM by_number) AND code NOT IN (SELECT code FROM by_number)
    GROUP BY ALL
),
-- A pair is made where each is the other's nearest in rate. Twins, which are equally near, are paired in their order.
ranked AS (
    SELECT
        cvm_number, code,
        row_number() OVER (PARTITION BY code ORDER BY distance, cvm_number) = 1 AS is_nearest_offering,
        row_number() OVER (PARTITION BY cvm_number ORDER BY distance, code) = 1 AS is_nearest_code,
        count(*) OVER (PARTITION BY code, distance) > 1 AS has_twin,
        (distance IS NOT DISTINCT FROM min(distance) OVER (PARTITION BY cvm_number)) AS is_among_the_nearest,
        row_number() OVER (PARTITION BY code, distance ORDER BY cvm_number) AS place_of_offering,
        row_number() OVER (PARTITION BY cvm_number, distance ORDER BY code) AS place_of_code
    FROM alike
),
by_terms AS (
    SELECT cvm_number, code
    FROM ranked
    WHERE (is_nearest_offering AND is_nearest_code)
        OR (has_twin AND is_among_the_nearest AND place_of_offering = place_of_code)
)
SELECT
    coalesce(code, cvm_code(cvm_number)) AS code, code IS NOT NULL AS has_ticker, cvm_number, issuer, cnpj, filed_on,
    issue_date, maturity_date, "index", index_share, spread, other_spread, incentivised, amount, rate_text, snapshot_id
FROM offered LEFT JOIN (SELECT * FROM by_number UNION ALL SELECT * FROM by_terms) USING (cvm_number)
QUALIFY row_number() OVER (PARTITION BY cvm_number ORDER BY filed_on DESC, code) = 1
ORDER BY cvm_number
