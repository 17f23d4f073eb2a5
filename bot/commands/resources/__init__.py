"""T-cards, resource requests, costs and demobilization."""
