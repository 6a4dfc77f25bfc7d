/* table utilities: The analyst's asset shares, one row per firm and year.
year: The year of the accounts. A share holds until a later year's replaces it.
*/
CREATE TABLE utilities AS FROM landed_utilities ORDER BY ticker, year;

/* table issuers: The analyst's ruling on who is a transmission company, one row per CNPJ.
transmission: The ruling. It holds for every CNPJ with the same first 8 characters.
*/
CREATE TABLE issuers AS FROM landed_issuers ORDER BY cnpj;

/* table issuance_costs: The analyst's issuance costs, from prospectuses, one row per series. */
CREATE TABLE issuance_costs AS FROM landed_issuance_costs ORDER BY code;

/* table overrides: The analyst's overrides, one row per method, basis, year and parameter.
reason: Why the analyst set the value.
*/
CREATE TABLE overrides AS SELECT * EXCLUDE ("row") FROM landed_overrides ORDER BY ALL;
