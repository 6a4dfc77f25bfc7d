-- A capital structure that cannot be, with its inputs. It stops the build.
SELECT method, reference_year, value, (
    SELECT string_agg(printf('%s %.4g (%s)', parameter, value, origin), ', ' ORDER BY parameter)
    FROM yearly_inputs
    WHERE (method, reference_year) = (share.method, share.reference_year)
) AS inputs
FROM parameters share
WHERE parameter = 'debt_share' AND NOT (value >= 0 AND value < 1)
ORDER BY reference_year, method DESC
