add_subtype_plugin(SubtypePlugin Plugin.cpp LINK SubtypePipeline)
