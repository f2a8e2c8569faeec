"""The running chart (§1.1.4): one scene of a run, which the sheets cut into pages and the site zooms."""
