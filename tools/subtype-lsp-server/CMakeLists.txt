add_subtype_tool(subtype-lsp-server subtype-lsp-server.cpp LINK SubtypeDialect)
