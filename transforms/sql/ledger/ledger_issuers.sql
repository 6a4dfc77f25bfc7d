-- Whether a seal held an issuer to be of its segment, one row per method, seal and CNPJ root.
WITH
held AS (
    SELECT method, application_year, unnest(members) AS root, true AS is_member FROM sealed_issuers
    UNION ALL
    SELECT method, application_year, unnest(outsiders), false FROM sealed_issuers
)
SELECT method, application_year AS since, root, is_member
FROM held
SEMI JOIN seals_with_rows USING (method, application_year)
