"""February's worksheet: what needs a person, written out, and the decisions read back."""
