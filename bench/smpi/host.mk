# Builds the kernel, CHCS and host.c for SMPI, in the current folder: make -f host.mk ROOT=CHECKOUT
KERNEL := $(filter-out %/src/base/clock.c $(ROOT)/src/cli/% $(ROOT)/src/interop/%, \
	$(wildcard $(ROOT)/src/*/*.c $(ROOT)/src/*/*/*.c))
SOURCES := $(KERNEL) $(wildcard $(ROOT)/bench/smpi/*.c) $(ROOT)/models/chcs/chcs.c
OBJECTS := $(SOURCES:$(ROOT)/%.c=%.o)

# As the default build. SMPI's own malloc would keep a record of every block.
FLAGS := -O3 -g -std=gnu11 -pthread -ffp-contract=off -fno-semantic-interposition -fno-plt -Wall -Wextra \
	-I$(ROOT)/src -I$(ROOT)/include -DPACKAGE_VERSION='"smpi"' -DSMPI_NO_OVERRIDE_MALLOC

# -Bsymbolic makes the kernel call our MPI functions rather than those of SimGrid.
host: $(OBJECTS)
	smpicc $(FLAGS) -Wl,-Bsymbolic $^ -lhwloc -lmetis -lxxhash -o $@

$(OBJECTS): %.o: $(ROOT)/%.c
	@mkdir -p $(@D)
	smpicc $(FLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
