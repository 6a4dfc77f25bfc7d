-- What a seal of edition 4 or earlier was computed with, in place of today's macros of the same names.

-- ANEEL's workbook covered every year that had a header, though its column could not be read.
CREATE OR REPLACE MACRO is_covered_year(basis, parameter) AS
    basis = 'reference' OR basis = 'left' AND parameter LIKE 'figures %';

-- Tesouro's yearly workbooks counted only for the days before its history starts.
CREATE OR REPLACE MACRO may_fill_history(day, history_starts) AS day < history_starts;

-- A new ticker was a new firm, even with the same CIK.
CREATE OR REPLACE MACRO follows_new_tickers() AS false;
