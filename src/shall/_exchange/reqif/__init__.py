"""ReqIF, which DOORS, Polarion and their like exchange."""
