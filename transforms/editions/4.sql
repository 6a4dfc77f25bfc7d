-- What a seal of edition 4 or earlier was computed with, in place of today's macros of the same names.

-- ANEEL's workbook covered every year that had a header, though its column could not be read.
CREATE OR REPLACE MACRO is_covered_year(basis, parameter) AS
    basis = 'reference' OR basis = 'left' AND parameter LIKE 'figures %';

-- Tesouro's yearly workbooks counted only for the days before its history starts.
CREATE OR REPLACE MACRO may_fill_history(day, history_starts) AS day < history_starts;

-- A new ticker was a new firm, even with the same CIK.
CREATE OR REPLACE MACRO follows_new_tickers() AS false;

-- A practice seal gave the figures and the rows that no document of ANEEL's gave.
CREATE OR REPLACE MACRO practice_seals_count() AS true;

-- The latest seal decided, even a constant that it had only inherited.
CREATE OR REPLACE MACRO was_set_by_seal(holds_since, reference_year) AS true;
CREATE OR REPLACE MACRO seal_precedence(kind, is_override, sealed_in) AS sealed_in;
