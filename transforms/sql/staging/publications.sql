/* table publications: The sealed publications, one row per method, application year and revision.
revision: 1 for the first dispatch, then one more for each rectification.
is_current: True for the year's latest revision.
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
*/
SELECT
    method, application_year, revision, revision = max(revision)
        OVER (PARTITION BY method, application_year) AS is_current,
    published_at, wacc_after_tax, wacc_before_tax, reason, code_version, seal, path, accepted, rests_on, fault
FROM in_publications ORDER BY method, application_year, revision
