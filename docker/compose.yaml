# The simulator, and a container that tests it once it is healthy:
#   docker compose -f docker/compose.yaml up --exit-code-from tests
x-coilsim: &coilsim
  image: coilsim
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges"]

services:
  coilsim:
    <<: *coilsim
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      COILSIM_SCENARIO: ${SCENARIO:-demo}
    ports:
      - "127.0.0.1:${MODBUS_PORT:-5020}:5020"
      - "127.0.0.1:${HTTP_PORT:-8020}:8020"

  # Put your HMI's tests here. They reach the PLCs at coilsim:5020 and the control API at coilsim:8020.
  tests:
    <<: *coilsim
    command: [test, "${SCENARIO:-demo}", --target, "coilsim:5020"]
    healthcheck:
      disable: true
    depends_on:
      coilsim:
        condition: service_healthy
