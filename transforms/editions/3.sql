-- What a seal of edition 3 or earlier was computed with, in place of today's macros of the same names.

-- A constant came from the method's file, whatever an earlier year had been settled with.
CREATE OR REPLACE MACRO constants_carry_forward() AS false;

-- Each segment had its own tax rate.
CREATE OR REPLACE MACRO is_one_for_both_segments(parameter) AS false;

-- A series that was sealed without a yield stayed out for good.
CREATE OR REPLACE MACRO awaits_a_yield(reason_code) AS false;

-- The register's zeros and placeholder dates were taken at their word.
CREATE OR REPLACE MACRO placeholders_are_blank() AS false;
