-- What a seal of edition 2 or earlier was computed with, in place of today's macros of the same names.

-- The oldest register won, whatever its date.
CREATE OR REPLACE MACRO corrects_terms(vintage, issue_date) AS false;

-- An IPCA series with no maturity counted.
CREATE OR REPLACE MACRO is_undecided(incentivised, maturity_date) AS incentivised IS NULL;
