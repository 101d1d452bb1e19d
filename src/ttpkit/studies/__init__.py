"""One package per study: protocol, tables, figures and claims."""
