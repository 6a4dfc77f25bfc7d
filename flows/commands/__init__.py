"""One module per group of commands, each with its options beside its handlers."""
