"""What can be read off a formula without solving it: bounds, independent parts and cases."""
