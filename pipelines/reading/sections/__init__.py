"""From rows to sections: chainage, profile, stations and limits."""
