# STTS tags, with TIGER's labels.
glue AC AVC
ordinary SB CJ CD MO MNR AG RC PUNC PD OA DA APP PAR
adposition.tags APPR APPRART APPO
adposition.labels AC
adposition.complements NK
adposition.content NN NE PPER PDS PIS PRELS PRF PWS CARD
determiner.tags ART PDAT PIAT PPOSAT
determiner.labels NK
determiner.complements NOBJ
determiner.content NN NE
auxiliary.tags VAFIN VAINF VAPP VMFIN VMINF
auxiliary.labels AUX
auxiliary.complements OC
auxiliary.content VVPP VVINF VVIZU VAPP VAINF VMINF VMPP
auxiliary.moves SB EP
subordinator.tags KOUS KOUI
subordinator.labels CP
subordinator.complements BODY
subordinator.content VVFIN VAFIN VMFIN
relative.tags PRELS
relative.clauses RC
relative.complements BODY
relative.content VVFIN VAFIN VMFIN
conjunction.tags KON
conjunction.labels CD
conjunct.labels CJ
punctuation.tags $, $. $(
punctuation.labels PUNC --
