/* table methods: The methods, one row each.
family: rolling (a rate every year, on moving windows) or fixed (one determination).
title: What the method is for.
document: The governing text.
first_application_year: The first year with a rate; for a fixed method, the only one.
*/
SELECT method, family, title, document, first_application_year FROM in_methods ORDER BY ALL
