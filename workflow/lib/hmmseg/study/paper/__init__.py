"""The paper's two examples and our extensions: claims, tables and figures."""
