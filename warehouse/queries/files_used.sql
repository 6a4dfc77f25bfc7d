-- The raw files behind a rate, and behind the controls of its settled years.
SELECT * FROM snapshots WHERE rejected IS NULL AND withdrawn IS NULL AND snapshot_id IN (
    SELECT snapshot_id
    FROM parameter_snapshots
    WHERE list_contains($methods, method) AND reference_year BETWEEN $first AND $last
    -- An override may reach the rate from another segment or from an earlier year.
    UNION SELECT snapshot_id FROM overrides WHERE year <= $year
    UNION SELECT snapshot_id FROM rules WHERE first_application_year <= $year
    UNION SELECT snapshot_id FROM justifications
    UNION SELECT snapshot_id FROM confirmations
    UNION SELECT snapshot_id FROM firm_decisions
    UNION SELECT snapshot_id FROM published WHERE list_contains($methods, method)
) ORDER BY source, subject, vintage, snapshot_id
