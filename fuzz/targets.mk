# Builds the kernel and the targets with libFuzzer, ASan and UBSan, in the current folder:
# make -f targets.mk ROOT=CHECKOUT
TARGETS := checkpoint partition load flow
KERNEL := $(filter-out $(ROOT)/src/cli/% $(ROOT)/src/net/mpi_% $(ROOT)/src/dsmanager/% $(ROOT)/src/interop/% \
	$(ROOT)/src/flowfile/model.c, $(wildcard $(ROOT)/src/*/*.c $(ROOT)/src/*/*/*.c))
SHARED := $(KERNEL:$(ROOT)/%.c=%.o) fuzz/target.o tests/checkpoint/sample.o
GATEWAY := $(patsubst $(ROOT)/%.c,%.o,$(filter-out %/main.c, \
	$(wildcard $(addprefix $(ROOT)/src/,base/*.c interop/token.c interop/gateway/*.c)))) fuzz/gateway.o
OBJECTS := $(sort $(SHARED) $(GATEWAY) $(TARGETS:%=fuzz/%.o))

# gcc's macro makes the pools poison what is given back to them.
FLAGS := -O1 -gline-tables-only -std=gnu11 -pthread -ffp-contract=off -fsanitize=fuzzer,address,undefined \
	-D__SANITIZE_ADDRESS__ \
	-fno-sanitize-recover=all -I$(ROOT)/src -I$(ROOT)/include -D_GNU_SOURCE -DPACKAGE_VERSION='"fuzz"'

$(TARGETS): %: fuzz/%.o $(SHARED)
	clang $(FLAGS) $^ -lhwloc -ljansson -lunistring -lmetis -lxxhash -lm -o $@

gateway: $(GATEWAY)
	clang $(FLAGS) $^ -lmicrohttpd -lcurl -ljansson -lm -o $@

$(OBJECTS): %.o: $(ROOT)/%.c
	@mkdir -p $(@D)
	clang $(FLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
