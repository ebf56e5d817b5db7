add_subtype_tool(subtype-opt subtype-opt.cpp LINK SubtypePipeline SubtypeSupport)
