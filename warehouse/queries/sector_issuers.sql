-- Whose offerings to ask CVM for, and since when: one may be filed some weeks before its issue date.
WITH
roots AS (
    SELECT left(cnpj, 8) AS root FROM concession_holders
    UNION SELECT left(cnpj, 8) FROM issuer_segments WHERE in_segment
    UNION SELECT left(cnpj, 8) FROM issuers WHERE segment IN ('T', 'D')
    UNION SELECT root FROM ledger_issuers WHERE is_member
)
SELECT
    (SELECT make_date(min(application_year) - 2, 12, 1) FROM open_year) AS filed_since,
    (SELECT coalesce(list(root), []) FROM roots) AS sector_roots,
    -- CVM abbreviates names.
    list_concat(words, ['energ ', 'elet ', 'transm ', 'elektro']) AS sector_words
FROM sector_words
