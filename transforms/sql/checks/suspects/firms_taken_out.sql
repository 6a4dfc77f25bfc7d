-- The firms that the analyst took out of a beta. They are weighed so that the annex can disclose them.
WITH
taken_out AS (
    SELECT
        method, application_year, ticker, min(unlevered_beta) AS unlevered_beta,
        arg_max(decision.reason, year) AS why
    FROM used_firms
    INNER JOIN firm_decisions decision USING (ticker)
    WHERE reason_code = 'taken_out' AND year <= reference_year
    GROUP BY ALL
)
SELECT
    method, application_year, 'firm_decision' AS text, 'unlevered_beta' AS parameter, 'firm_back' AS kind,
    ticker AS member, json_object('name', ticker, 'replaces', unlevered_beta, 'reason', why) AS item
FROM taken_out
