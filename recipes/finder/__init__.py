"""Draw pages whose lines, rules and pictures are known, and train the line finder on them."""
