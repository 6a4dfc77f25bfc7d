-- What makes a figure implausible. Each threshold leaves a margin of a quarter or more beyond the most extreme real
-- value: docs/thresholds.md gives those values, and a test holds the margins. Rates are fractions a year.

-- A day's move in one NTN-B, in the mean of all of them, and in the US Treasury's 10-year yield.
CREATE MACRO largest_bond_step() AS 0.04;
CREATE MACRO largest_market_step() AS 0.018;
CREATE MACRO largest_treasury_step() AS 0.01;
CREATE MACRO widest_buy_to_sell() AS 0.01;
CREATE MACRO most_days_unmoved() AS 15;

-- A day's move in a price, as a logarithm. A firm's counts only where the days around it are calm.
CREATE MACRO largest_index_move() AS 0.17;
CREATE MACRO largest_lone_move() AS 0.26;
-- A fall beyond the sector's, among calm days. A split of five shares for four looks like one of 0.22.
CREATE MACRO largest_lone_fall() AS 0.185;
-- The correlation of a firm's weekly returns with the sector's.
CREATE MACRO least_sector_fit() AS 0.15;

-- How many times a quarter's leverage may be that of the quarters around it, or that of the SEC's filing.
CREATE MACRO most_leverage_to_neighbours() AS 3.2;
CREATE MACRO most_leverage_to_filing() AS 2;

-- A debenture's real yield against the usual one, and below the mean of the NTN-Bs.
CREATE MACRO furthest_from_usual_yield() AS 0.075;
CREATE MACRO furthest_below_treasury() AS 0.02;
-- How many times a spread over DI may be both the year's usual one and its issuer's.
CREATE MACRO most_spread_to_peers() AS 5;
-- B3's real curve against the mean of the NTN-Bs, which are long bonds. Under two years the curve swings with the
-- inflation of the coming months, and has a threshold of its own.
CREATE MACRO is_short_term(term_days) AS term_days < 730;
CREATE MACRO widest_curve_gap() AS 0.025;
CREATE MACRO widest_short_curve_gap() AS 0.072;
-- The change from one year to the next in the new debentures' mean margin over the NTN-B.
CREATE MACRO largest_margin_change() AS 0.019;
-- The register's issues of a year, as a share of those of the year before.
CREATE MACRO fewest_new_issues() AS 0.4;

-- An issue's cost over its amount, and its cost a year.
CREATE MACRO least_cost_share() AS 0.0003;
CREATE MACRO most_cost_share() AS 0.08;
CREATE MACRO most_yearly_cost() AS 0.025;

-- The controls: a figure that ANEEL settled, against the same figure from our data.
CREATE MACRO series_control_tolerance() AS 0.0001;
CREATE MACRO beta_control_tolerance() AS 0.04;
CREATE MACRO debt_control_tolerance() AS 0.00002;

-- A public series against the workbook's own sheet, as a year's mean distance.
CREATE MACRO ntnb_sheet_tolerance() AS 0.001;
CREATE MACRO index_sheet_tolerance() AS 0.005;
CREATE MACRO treasury_sheet_tolerance() AS 0.0025;
-- The workbook's issuance cost against the mean of its own rows.
CREATE MACRO listed_cost_tolerance() AS 0.001;
-- The share of the listed debentures whose terms differ in the register, as renegotiated ones do.
CREATE MACRO most_unlike_terms() AS 0.3;
