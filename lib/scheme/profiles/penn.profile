# Penn tags, with the labels of the CoNLL 2007-2009 conversions.
glue DEP
ordinary SBJ COORD CONJ P PRD OBJ OPRD ADV TMP LOC APPO PRN
adposition.tags IN TO
adposition.labels PREP
adposition.complements PMOD
adposition.content NN NNS NNP NNPS PRP CD DT
determiner.tags DT PDT
determiner.labels NMOD
determiner.complements NOBJ
determiner.content NN NNS NNP NNPS
auxiliary.tags MD VB VBD VBG VBN VBP VBZ
auxiliary.labels AUX
auxiliary.complements VC
auxiliary.moves SBJ
subordinator.tags IN TO
subordinator.labels MARK
subordinator.complements SUB IM SBAR
subordinator.content MD VBD VBP VBZ
relative.tags WDT WP
relative.clauses NMOD
relative.complements BODY
relative.content MD VBD VBP VBZ
conjunction.tags CC
conjunction.labels COORD CC
conjunct.labels CONJ COORD
punctuation.tags , . : `` '' -LRB- -RRB- ( )
punctuation.labels P
