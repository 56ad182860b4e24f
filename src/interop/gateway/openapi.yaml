openapi: 3.1.0
info:
  title: dohs-gateway
  version: "1"
  description: >-
    Lets simulators run in step, after Voracek, Penzes and Kavicka, "Non-HLA Distributed Simulation
    Infrastructure". dohs-gateway(1) gives the rules and the limits. A field that is null counts as absent,
    except for message and next-timestamp.
security: [{}, {token: []}]

paths:
  /connect:
    post:
      operationId: connect
      summary: Join as a simulator. A repeat with the same name and key is answered like the first.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name, surrounding-simulators]
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
                title: {$ref: "#/components/schemas/Note"}
                description: {$ref: "#/components/schemas/Note"}
                end-point-address: {$ref: "#/components/schemas/EndPoint"}
                key: {$ref: "#/components/schemas/Key"}
                surrounding-simulators:
                  $ref: "#/components/schemas/Names"
                  description: Those that may send to it.
                recipients:
                  $ref: "#/components/schemas/Names"
                  description: Others that it only sends to. Its start waits for them too.
                lookahead:
                  $ref: "#/components/schemas/Time"
                  description: The least delay from an event to the timestamp of what it sends. Default 0.
                on-loss: {enum: [stop, continue], default: stop}
      callbacks:
        calls: {$ref: "#/components/callbacks/Calls"}
      responses:
        "200": {$ref: "#/components/responses/Admitted"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Refused"}

  /register-observer:
    post:
      operationId: registerObserver
      summary: Join as an observer, which gets copies of messages and news of departures.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name]
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
                title: {$ref: "#/components/schemas/Note"}
                description: {$ref: "#/components/schemas/Note"}
                end-point-address: {$ref: "#/components/schemas/EndPoint"}
                key: {$ref: "#/components/schemas/Key"}
                observables:
                  $ref: "#/components/schemas/Names"
                  description: Types of message. With none, it gets every message.
      callbacks:
        calls: {$ref: "#/components/callbacks/Calls"}
      responses:
        "200": {$ref: "#/components/responses/Admitted"}
        "409": {$ref: "#/components/responses/Conflict"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Refused"}

  /send-message:
    post:
      operationId: sendMessage
      summary: Send a message. With no message, to or type it is a null message, a promise to send nothing earlier.
      parameters: [{$ref: "#/components/parameters/Key"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [from, timestamp]
              dependentRequired: {message: [to], to: [message], type: [message]}
              properties:
                from: {$ref: "#/components/schemas/Name"}
                to: {$ref: "#/components/schemas/Name"}
                timestamp: {$ref: "#/components/schemas/Time"}
                type: {$ref: "#/components/schemas/Name"}
                message: {description: Any JSON value.}
                sequence:
                  type: integer
                  minimum: 1
                  description: Counts the sender's accepted messages that have one, so that a repeat is harmless.
      responses:
        "200":
          description: Accepted.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                properties:
                  duplicate: {const: true}
        "404": {$ref: "#/components/responses/Unknown"}
        "409": {$ref: "#/components/responses/Conflict"}
        "410": {$ref: "#/components/responses/Gone"}
        "429": {$ref: "#/components/responses/Full"}
        default: {$ref: "#/components/responses/Refused"}

  /update-simulation-timestamp:
    post:
      operationId: updateSimulationTimestamp
      summary: Give the local virtual time, and perhaps that of the next event.
      parameters: [{$ref: "#/components/parameters/Key"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name, timestamp]
              dependentRequired: {next-timestamp: [handled], handled: [next-timestamp]}
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
                timestamp: {$ref: "#/components/schemas/Time"}
                next-timestamp:
                  description: Its next event, counting the messages that it holds; null for none.
                  oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
                handled:
                  $ref: "#/components/schemas/Count"
                  description: It has done all that it can with the calls up to this call-number.
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "409": {$ref: "#/components/responses/Conflict"}
        default: {$ref: "#/components/responses/Refused"}

  /poll:
    post:
      operationId: poll
      summary: Wait for calls, in place of an end-point-address.
      parameters: [{$ref: "#/components/parameters/Key"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name, after]
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
                after:
                  $ref: "#/components/schemas/Count"
                  description: The last call-number received, or 0. The gateway forgets the calls up to it.
                wait: {type: number, minimum: 0, default: 10, description: "Seconds; at most half the time-out."}
      responses:
        "200":
          description: The calls that follow, perhaps none.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [calls]
                properties:
                  calls: {type: array, items: {$ref: "#/components/schemas/Call"}}
        "409": {$ref: "#/components/responses/Conflict"}
        default: {$ref: "#/components/responses/Refused"}

  /heartbeat:
    post:
      operationId: heartbeat
      summary: Break a silence, during a long event.
      parameters: [{$ref: "#/components/parameters/Key"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name]
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "409": {$ref: "#/components/responses/Conflict"}
        default: {$ref: "#/components/responses/Refused"}

  /leave:
    post:
      operationId: leave
      summary: Go. What it has sent is still delivered.
      parameters: [{$ref: "#/components/parameters/Key"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [remote-name]
              properties:
                remote-name: {$ref: "#/components/schemas/Name"}
                stop: {type: boolean, default: false, description: Stop the simulators around it too.}
                reason: {$ref: "#/components/schemas/Note"}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "409": {$ref: "#/components/responses/Conflict"}
        default: {$ref: "#/components/responses/Refused"}

  /status:
    get:
      operationId: status
      summary: Who is connected, their times, and who waits for whom.
      responses:
        "200":
          description: As far as this gateway has heard.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Status"}
        default: {$ref: "#/components/responses/Refused"}

  /peer:
    post:
      operationId: peer
      summary: For neighbouring gateways only. The items may change with the protocol's number.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [protocol, from, to, secret, first, items]
              properties:
                protocol: {const: 1}
                from: {$ref: "#/components/schemas/Name"}
                to: {$ref: "#/components/schemas/Name"}
                secret: {$ref: "#/components/schemas/Name"}
                proof: {type: string, description: The secret that this gateway posted to the sender's URL.}
                first: {$ref: "#/components/schemas/Count"}
                items: {type: array, items: {type: object}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Gone"}
        default: {$ref: "#/components/responses/Refused"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Required if the gateway has one.}

  parameters:
    Key:
      name: Disis-Key
      in: header
      required: true
      description: The key of the simulator or observer.
      schema: {type: string}

  callbacks:
    Calls:
      "{$request.body#/end-point-address}/start-simulation": {$ref: "#/components/pathItems/Call"}
      "{$request.body#/end-point-address}/stop-simulation": {$ref: "#/components/pathItems/Call"}
      "{$request.body#/end-point-address}/process-message": {$ref: "#/components/pathItems/Call"}
      "{$request.body#/end-point-address}/null-message-request": {$ref: "#/components/pathItems/Call"}

  pathItems:
    Call:
      post:
        parameters: [{$ref: "#/components/parameters/Key"}]
        requestBody:
          required: true
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Call"}
        responses:
          2XX: {description: "Taken. After any other answer, or none, the call is made again."}

  responses:
    Done:
      description: Accepted.
      content: {application/json: {schema: {type: object, maxProperties: 0}}}
    Admitted:
      description: Connected.
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [key, timeout]
            properties:
              key: {$ref: "#/components/schemas/Key"}
              timeout: {type: number, description: Seconds of silence after which it is lost.}
    Unknown:
      description: Nobody has that name.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Conflict:
      description: The name is in use or not connected, the request is out of turn, or a time is out of order.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Gone:
      description: The other party has gone for good.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Full:
      description: A queue is full. Send it again later.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Unavailable:
      description: The gateway is not ready, is shutting down, or has no room.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Refused:
      description: >-
        400 bad JSON or a bad field, 401 no token, 403 not allowed, 405 another method, 413 too large,
        415 not application/json, 503 too many bodies at once.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  schemas:
    Name: {type: string, pattern: "^[A-Za-z0-9_.-]{1,64}$"}
    Names: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/Name"}}
    Key: {$ref: "#/components/schemas/Name", minLength: 16, description: The gateway makes one if none is given.}
    Note: {type: string, maxLength: 1024, description: At most 1024 bytes.}
    EndPoint: {type: string, maxLength: 1024, description: "An http or https URL with no user, query or fragment."}
    Count: {type: integer, minimum: 0}
    Time: {type: number, minimum: 0, description: The greatest double (1.7976931348623157e308) means for ever.}
    Cause: {enum: [left, finished, stopped, lost, deadlock]}
    Error:
      type: object
      additionalProperties: false
      required: [reason]
      properties:
        reason: {type: string}

    Call:
      type: object
      additionalProperties: false
      required: [call, call-number, safe-time]
      dependentRequired: {message: [from, to, timestamp], cause: [from, reason]}
      properties:
        call: {enum: [start-simulation, stop-simulation, process-message, null-message-request]}
        call-number: {type: integer, minimum: 1}
        safe-time:
          $ref: "#/components/schemas/Time"
          description: No later call brings a message that is earlier. It is 0 for an observer.
        from:
          $ref: "#/components/schemas/Name"
          description: Who sent the message, waits for a null message, or caused the stop.
        to: {$ref: "#/components/schemas/Name"}
        timestamp:
          $ref: "#/components/schemas/Time"
          description: That of the message, or the time that the one who waits wants to pass.
        type: {$ref: "#/components/schemas/Name"}
        message: {description: "Absent from a null message, which only brings the safe-time."}
        cause: {$ref: "#/components/schemas/Cause"}
        reason: {type: string}
        departure:
          type: object
          additionalProperties: false
          required: [remote-name, cause, reason]
          properties:
            remote-name: {$ref: "#/components/schemas/Name"}
            cause: {$ref: "#/components/schemas/Cause"}
            reason: {type: string}

    Status:
      type: object
      additionalProperties: false
      required: [name, ready, messages, gateways, simulators, observers]
      properties:
        name: {$ref: "#/components/schemas/Name"}
        ready: {type: boolean}
        messages: {$ref: "#/components/schemas/Count", description: Accepted from this gateway's simulators.}
        gateways:
          type: object
          additionalProperties:
            type: object
            additionalProperties: false
            required: [state]
            properties:
              state: {enum: [awaited, up, lost]}
              via: {$ref: "#/components/schemas/Name"}
              reason: {type: string, description: Why the last post that way failed.}
        simulators: {type: array, items: {$ref: "#/components/schemas/Member"}}
        observers: {type: array, items: {$ref: "#/components/schemas/Member"}}
    Member:
      type: object
      additionalProperties: false
      required: [remote-name, title, description, gateway]
      oneOf:
        - required: [observables]
        - required: [started, timestamp, lookahead, sends-from, safe-time, surrounding-simulators, recipients,
                     waits-for, queued]
      properties:
        remote-name: {$ref: "#/components/schemas/Name"}
        title: {type: string}
        description: {type: string}
        gateway: {$ref: "#/components/schemas/Name"}
        observables: {$ref: "#/components/schemas/Names"}
        started: {type: boolean}
        timestamp: {$ref: "#/components/schemas/Time"}
        lookahead: {$ref: "#/components/schemas/Time"}
        sends-from: {$ref: "#/components/schemas/Time", description: It can send nothing earlier.}
        safe-time: {$ref: "#/components/schemas/Time"}
        surrounding-simulators: {$ref: "#/components/schemas/Names"}
        recipients: {$ref: "#/components/schemas/Names"}
        waits-for: {$ref: "#/components/schemas/Names", description: "To connect, or to move on."}
        queued: {$ref: "#/components/schemas/Count", description: Messages for it that it has not taken.}
