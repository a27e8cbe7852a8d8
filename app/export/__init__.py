"""Built assignments packed for other systems, and the code that marks inside them."""
