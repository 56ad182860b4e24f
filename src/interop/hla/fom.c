#include "interop/hla/fom.h"

#include "base/draft.h"
#include "interop/hla/names.h"
#include "interop/hla/rti.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const char HEAD[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                           "<objectModel xmlns=\"http://standards.ieee.org/IEEE1516-2010\">\n"
                           "  <modelIdentification>\n"
                           "    <name>dohs</name>\n"
                           "    <type>FOM</type>\n"
                           "    <version>1</version>\n"
                           "    <description>The ports of the root of a dohs model</description>\n"
                           "  </modelIdentification>\n"
                           "  <objects>\n"
                           "    <objectClass>\n"
                           "      <name>HLAobjectRoot</name>\n"
                           "      <objectClass>\n"
                           "        <name>" RTI_FEDERATE "</name>\n"
                           "        <sharing>PublishSubscribe</sharing>\n"
                           "        <attribute>\n"
                           "          <name>" RTI_NEWS "</name>\n"
                           "          <dataType>HLAopaqueData</dataType>\n"
                           "          <updateType>Conditional</updateType>\n"
                           "          <updateCondition>When a federate joins or leaves</updateCondition>\n"
                           "          <ownership>NoTransfer</ownership>\n"
                           "          <sharing>PublishSubscribe</sharing>\n"
                           "          <transportation>HLAreliable</transportation>\n"
                           "          <order>Receive</order>\n"
                           "        </attribute>\n"
                           "      </objectClass>\n"
                           "    </objectClass>\n"
                           "  </objects>\n"
                           "  <interactions>\n"
                           "    <interactionClass>\n"
                           "      <name>HLAinteractionRoot</name>\n";

static const char TAIL[] = "      </interactionClass>\n"
                           "    </interactionClass>\n"
                           "  </interactions>\n"
                           "  <switches>\n"
                           "    <automaticResignAction resignAction=\"CancelThenDeleteThenDivest\"/>\n"
                           "  </switches>\n"
                           "</objectModel>\n";

static bool open_class(int out, const char *indent, const char *name)
{
    return dprintf(out,
                   "%s<interactionClass>\n"
                   "%s  <name>%s</name>\n"
                   "%s  <sharing>PublishSubscribe</sharing>\n"
                   "%s  <transportation>HLAreliable</transportation>\n"
                   "%s  <order>TimeStamp</order>\n",
                   indent, indent, name, indent, indent, indent) >= 0;
}

static bool write_parameters(int out)
{
    static const char *const names[] = {RTI_PARAMETER_NAMES};
    static const char *const types[] = {
        [RTI_DATA] = "HLAopaqueData", [RTI_SENDER] = "HLAASCIIstring", [RTI_SERIAL] = "HLAcount"};
    for (size_t i = 0; i < RTI_PARAMETER_COUNT; i++)
        if (dprintf(out, "        <parameter><name>%s</name><dataType>%s</dataType></parameter>\n", names[i],
                    types[i]) < 0)
            return false;
    return true;
}

static bool write_classes(int out, const char *classes, const char *written)
{
    for (char name[HLA_ITEM_SIZE]; names_next(&classes, name);)
        if (!names_have(written, name) &&
            (!open_class(out, "        ", name) || dprintf(out, "        </interactionClass>\n") < 0))
            return false;
    return true;
}

static bool write_module(int out, const char *published, const char *subscribed)
{
    return dprintf(out, "%s", HEAD) >= 0 && open_class(out, "      ", RTI_MESSAGE) && write_parameters(out) &&
           write_classes(out, published, NULL) && write_classes(out, subscribed, published) &&
           dprintf(out, "%s", TAIL) >= 0;
}

bool fom_save(const char *path, const char *published, const char *subscribed, struct error *error)
{
    struct draft draft;
    if (draft_open(&draft, path)) {
        if (!write_module(draft.descriptor, published, subscribed))
            draft_abandon(&draft);
        else if (draft_commit(&draft))
            return true;
    }
    return error_set(error, DOHS_FAILED, "cannot write the FOM to '%s': %s", path, strerror(errno));
}
