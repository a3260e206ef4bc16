"""What vouches for a tree's numbers: the statement, its proof and the certificate."""
