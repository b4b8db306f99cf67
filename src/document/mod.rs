//! From results and templates to Typst source, and from that to PDF.
