/* table publications: The sealed publications, one row per method, application year and revision.
revision: 1 for the first dispatch, then one more for each rectification.
is_current: True for the revision in force, which is the year's latest that is not withdrawn.
published_at: When it was sealed, in UTC.
wacc_after_tax: The sealed real rate after tax, a fraction a year.
wacc_before_tax: The sealed real rate before tax, a fraction a year.
reason: Why it rectifies the revision before; NULL for the first.
code_version: The release of proret-wacc that sealed it.
seal: SHA-256 of the publication's SHA256SUMS file.
path: Its folder, relative to the data folder.
accepted: The blocking findings that were accepted, each with its reason.
rests_on: The earlier publications whose figures and rows it read, by their paths.
fault: What is missing or altered in it; NULL while it is whole.
damage: For a publication that is not whole, a hash of its files as they are now. It changes with any further damage.
withdrawn: Why it was taken out of force with `wacc withdraw`; NULL if it was not.
valid_from: The first day of the year's period, as it was sealed; NULL for a seal of format 5 or earlier.
valid_to: The last day of that period.
period_is_assumed: True where nobody had confirmed those two days.
starts: For a rectification that is not retroactive, its first day in force.
*/
SELECT
    method, application_year, revision,
    coalesce(revision = max(revision) FILTER (withdrawn IS NULL) OVER (PARTITION BY method, application_year), false)
        AS is_current,
    published_at, wacc_after_tax, wacc_before_tax, reason, code_version, seal, path, accepted, rests_on, fault, damage,
    withdrawn, binds, valid_from, valid_to, period_is_assumed, starts
FROM in_publications
ORDER BY method, application_year, revision
