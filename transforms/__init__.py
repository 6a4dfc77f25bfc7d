"""The methods, as SQL and cited data. Nothing here touches the network or writes a file."""
