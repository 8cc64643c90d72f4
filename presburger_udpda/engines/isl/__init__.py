"""The engine that hands formulas to isl, the Integer Set Library (Verdoolaege, ICMS 2010). Private."""
