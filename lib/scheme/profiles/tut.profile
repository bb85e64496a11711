# The Turin University Treebank, with its reduced labels.
glue CONTIN CONTIN+LOCUT CONTIN+PREP
ordinary SUBJ OBJ RMOD COORD COORD2ND SEPARATOR END APPOSITION PREDCOMPL
adposition.tags PREP
adposition.labels CASE
adposition.complements ARG PREP-ARG
adposition.content NOUN ART PRON NUM
determiner.tags ART
determiner.labels DET
determiner.complements ARG DET+DEF-ARG DET+INDEF-ARG
determiner.content NOUN NUM
auxiliary.tags VERB
auxiliary.labels AUX AUX+TENSE AUX+PASSIVE AUX+PROGRESSIVE
auxiliary.complements VC
auxiliary.moves SUBJ
subordinator.tags CONJ
subordinator.labels MARK
subordinator.complements ARG CONJ-ARG
relative.tags PRON
relative.feats RELAT
relative.clauses RMOD+RELCL RELCL
relative.complements BODY
conjunction.tags CONJ
conjunction.labels COORD COORD+BASE
conjunct.labels COORD2ND COORD2ND+BASE
punctuation.tags PUNCT
punctuation.labels SEPARATOR END
