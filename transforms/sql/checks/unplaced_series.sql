-- While SIGET is missing, the debentures of electricity companies that nothing places in a segment. One row per code.
SELECT code, min(issuer) AS issuer
FROM issuer_segments
ANTI JOIN sample_decisions USING (code)
CROSS JOIN sector_words
WHERE (SELECT count(*) FROM concession_holders) = 0
GROUP BY code
HAVING bool_and(issuer_reason_code = 'by_nothing') AND bool_or(has_word(lower(strip_accents(issuer)), words))
