"""Job action sheets, the organisation of Operations, and shift handover."""
