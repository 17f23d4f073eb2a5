"""Objectives, the Incident Action Plan and its parts, and operational periods."""
