# Builds the kernel, a bundled model and host.c for SMPI, in the current folder:
# make -f host.mk ROOT=CHECKOUT MODEL=NAME makes NAME-host.
LAYERS := base control devs frames gvt kernel kernel/* net tw
KERNEL := $(filter-out %/src/base/clock.c, $(wildcard $(LAYERS:%=$(ROOT)/src/%/*.c)))
SOURCES := $(KERNEL) $(wildcard $(ROOT)/bench/smpi/*.c $(ROOT)/models/$(MODEL)/*.c)
OBJECTS := $(SOURCES:$(ROOT)/%.c=%.o)

# As the default build. SMPI's own malloc would keep a record of every block.
FLAGS := -O3 -g -std=gnu11 -pthread -ffp-contract=off -fno-semantic-interposition -fno-plt -Wall -Wextra \
	-I$(ROOT)/src -I$(ROOT)/include -DPACKAGE_VERSION='"smpi"' -DSMPI_NO_OVERRIDE_MALLOC

# -Bsymbolic makes the kernel call our MPI functions rather than those of SimGrid.
$(MODEL)-host: $(OBJECTS)
	smpicc $(FLAGS) -Wl,-Bsymbolic $^ -lhwloc -lmetis -lxxhash -o $@

$(OBJECTS): %.o: $(ROOT)/%.c
	@mkdir -p $(@D)
	smpicc $(FLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
