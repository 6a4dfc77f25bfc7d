-- The seals in force whose debentures, costs and issuers later years read. A damaged seal may have lost them.
SELECT method, application_year
FROM seals_in_force
SEMI JOIN sealed_issuers USING (method, application_year)
WHERE replaces_the_list
