"""What the package exports, and the work behind each command. Import it from `presburger_udpda` itself."""
