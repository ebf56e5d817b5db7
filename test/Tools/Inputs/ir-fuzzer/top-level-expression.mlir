subtype.tuple
