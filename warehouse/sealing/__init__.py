"""Making a seal, verifying it, and comparing two. Reading those that exist is in seals."""
