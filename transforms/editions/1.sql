-- What a seal of edition 1 was computed with, in place of today's macros of the same names.

-- The market's convention for DI, by which PRE cancels out of any issue at 100% of DI.
CREATE OR REPLACE MACRO aneel_real_yield(index_share, spread, pre, dic) AS di_real_yield(index_share, spread, pre, dic);
CREATE OR REPLACE MACRO pre_cancels(index_share, spread) AS index_share = 1;

-- A plain annuity, of transmission companies' costs alone.
CREATE OR REPLACE MACRO aneel_yearly_cost(cost_share, real_yield, term_days) AS
    annuity(cost_share, real_yield, term_days / 365.25);
CREATE OR REPLACE MACRO cost_counts(is_transmission, reading) AS is_transmission;

-- No SEC quarter is rejected for a line that it lacks.
CREATE OR REPLACE MACRO lacks_line(debt, is_stated, last_stated) AS false;
