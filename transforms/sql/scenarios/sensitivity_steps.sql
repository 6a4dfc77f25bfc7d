-- How far a sensitivity raises each parameter. Raising nothing gives what the others are measured from.
SELECT * FROM (
    VALUES ('risk_free', 0.005::DOUBLE), ('market_premium', 0.005), ('unlevered_beta', 0.05),
        ('debenture_yield', 0.005), ('issuance_cost', 0.001), ('nothing', 0)
) steps (subject, step)
