"""Computing the results that the database lacks, stage by stage."""
