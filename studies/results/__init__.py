"""What results carry besides their numbers."""
